(** One step of gradient descent with an inexact gradient, on any function between two parabolas. *)

From Coq Require Import Reals Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements MethodStatements Sums Vectors.
Open Scope R_scope.

(** The mirror image of [strongly_convex]. It is all that the analysis uses of a Lipschitz gradient. *)
Definition below_parabolas (p : nat) (L : R) (f : point -> R) (G : point -> point) : Prop :=
  forall u v, f u <= f v + dot p (G v) (difference u v) + L / 2 * squared p (difference u v).

(** * A Lipschitz gradient keeps a function below its parabolas *)

Lemma derivative_along_line p L f G v w t : lipschitz_gradient p L f G ->
  derivable_pt_lim (fun s => f (shift v s w)) t (dot p (G (shift v t w)) w).
Proof.
  intros [H _] eps Heps. destruct (H (shift v t w) w eps Heps) as [delta Hdelta].
  exists delta. intros h Hh Hsmall. specialize (Hdelta h Hh Hsmall).
  replace (shift v (t + h) w) with (shift (shift v t w) (0 + h) w) by (extensionality k; unfold shift; ring).
  replace (f (shift v t w)) with (f (shift (shift v t w) 0 w)); [exact Hdelta |].
  f_equal. extensionality k. unfold shift. ring.
Qed.

Lemma slope_along_line p L f G v w t : lipschitz_gradient p L f G -> 0 <= L -> 0 <= t ->
  dot p (G (shift v t w)) w - dot p (G v) w <= L * t * squared p w.
Proof.
  intros [_ H] HL Ht. set (change := difference (G (shift v t w)) (G v)).
  replace (dot p _ w - _) with (dot p change w) by (unfold change; by_coordinates; ring).
  pose proof (norm_nonneg p w).
  assert (norm p change <= L * t * norm p w).
  { apply norm_le; [now repeat apply Rmult_le_pos |]. eapply Rle_trans; [apply H |].
    rewrite Rpow_mult_distr, norm_squared. right. by_coordinates. ring. }
  pose proof (Rle_trans _ _ _ (Rle_abs _) (cauchy_schwarz p change w)). rewrite <- norm_squared. nra.
Qed.

Lemma derivative_of_parabola a b t : derivable_pt_lim (fun s => a * s + b * s ^ 2) t (a + 2 * b * t).
Proof.
  replace (a + 2 * b * t) with (a * 1 + b * (INR 2 * t ^ 1)) by (simpl; ring).
  apply (derivable_pt_lim_plus (fun s => a * s) (fun s => b * s ^ 2)); apply derivable_pt_lim_scal.
  - apply derivable_pt_lim_id.
  - apply derivable_pt_lim_pow.
Qed.

(** On the segment from [v] to [u], the function less the parabola has no positive slope. *)
Lemma descent_lemma p L f G : 0 <= L -> lipschitz_gradient p L f G -> below_parabolas p L f G.
Proof.
  intros HL H u v. set (w := difference u v). set (a := dot p (G v) w). set (b := L / 2 * squared p w).
  destruct (MVT_cor2 (fun s => f (shift v s w) - (a * s + b * s ^ 2))
                     (fun s => dot p (G (shift v s w)) w - (a + 2 * b * s)) 0 1) as (t & Hmean & Ht); [lra | |].
  - intros t _. apply (derivable_pt_lim_minus (fun s => f (shift v s w)) (fun s => a * s + b * s ^ 2)).
    + now apply derivative_along_line with L.
    + apply derivative_of_parabola.
  - replace (shift v 1 w) with u in Hmean by (extensionality k; unfold shift, w, difference; ring).
    replace (shift v 0 w) with v in Hmean by (extensionality k; unfold shift; ring).
    pose proof (slope_along_line p L f G v w t H HL). unfold a, b in *. lra.
Qed.

(** * Both parabolas pass from the rows to their mean *)

Lemma objective_below_parabolas n p L f G rows : (1 <= n)%nat -> 0 <= L ->
  (forall i, (i < n)%nat -> lipschitz_gradient p L (f (rows i)) (G (rows i))) ->
  below_parabolas p L (objective n f rows) (gradient n G rows).
Proof.
  intros Hn HL H u v. unfold objective, gradient.
  rewrite <- mean_dot, <- (mean_const n (L / 2 * _)), <- !mean_plus by easy.
  apply mean_le; auto. intros i Hi. apply descent_lemma; auto.
Qed.

Lemma objective_strongly_convex n p mu f G rows : (1 <= n)%nat -> convex_rows n p mu f G rows ->
  strongly_convex p mu (objective n f rows) (gradient n G rows).
Proof.
  intros Hn H u v. unfold objective, gradient.
  rewrite <- mean_dot, <- (mean_const n (mu / 2 * _)), <- !mean_plus by easy.
  apply mean_le; auto. intros i Hi. now apply H.
Qed.

(** * One step *)

Section Step.
  Variables (p : nat) (L mu : R) (F : point -> R) (G : point -> point).
  Hypothesis below : below_parabolas p L F G.

  (** A step along any [g]. The inner product of [g] with the gradient is written by three squares. *)
  Lemma step_decrease rate g u next : (forall k, next k = u k - rate * g k) ->
    F next <= F u - rate / 2 * (squared p (G u) + (1 - L * rate) * squared p g - squared p (difference g (G u))).
  Proof.
    intros Hnext. eapply Rle_trans; [apply (below next u) |].
    assert (dot p (G u) (difference next u) + L / 2 * squared p (difference next u) =
      - rate / 2 * (squared p (G u) + (1 - L * rate) * squared p g - squared p (difference g (G u)))); [| lra].
    by_coordinates. rewrite Hnext. field.
  Qed.

  (** Otherwise a step along the gradient would go lower. *)
  Lemma gradient_at_minimiser best k : 0 < L -> minimises F best -> (k < p)%nat -> G best k = 0.
  Proof.
    intros HL Hbest. apply squared_zero. set (next := fun k => best k - / L * G best k).
    pose proof (step_decrease (/ L) (G best) best next (fun _ => eq_refl)) as H.
    replace (squared p (difference _ _)) with 0 in H by (symmetry; apply sum_zero; intros; unfold difference; ring).
    rewrite Rinv_r in H by lra. specialize (Hbest next). apply Rinv_0_lt_compat in HL. nra.
  Qed.

  Hypothesis above : strongly_convex p mu F G.

  (** The Polyak-Lojasiewicz inequality: nothing lies under the vertex of the lower parabola. *)
  Lemma gap_le_gradient u best : 0 <= mu -> 2 * mu * (F u - F best) <= squared p (G u).
  Proof.
    intros Hmu. pose proof (above best u). pose proof (squared_nonneg p (shift (G u) mu (difference best u))) as H0.
    rewrite squared_shift in H0. nra.
  Qed.

  (** What the gradient changes by from [v] to [u], beyond the share of the lower parabola. *)
  Definition excess (u v : point) : point := shift (difference (G u) (G v)) (- mu) (difference u v).

  (** At u + t y, the lower parabola from [v] is under the upper one from [u]; at v - t y, the reverse. Add the two. *)
  Lemma parabolas_meet u v t y :
    0 <= dot p (excess u v) (difference u v) + 2 * t * dot p (excess u v) y + (L - mu) * t ^ 2 * squared p y.
  Proof.
    pose proof (Rle_trans _ _ _ (above (shift u t y) v) (below (shift u t y) u)) as H1.
    pose proof (Rle_trans _ _ _ (above (shift v (- t) y) u) (below (shift v (- t) y) v)) as H2.
    match type of H1 with _ + ?a + ?b <= _ + ?c + ?e => match type of H2 with _ + ?a' + ?b' <= _ + ?c' + ?e' =>
      apply Rle_trans with (c + e + c' + e' - a - b - a' - b'); [lra |] end end.
    right. unfold excess. by_coordinates. field.
  Qed.

  (** Take y as the excess, and the worst t. Where L = mu, every t is allowed, so the excess is 0. *)
  Lemma cocoercive u v : mu <= L -> squared p (excess u v) <= (L - mu) * dot p (excess u v) (difference u v).
  Proof.
    intros Hmu. pose proof (fun t => parabolas_meet u v t (excess u v)) as H. fold (squared p (excess u v)) in H.
    set (a := squared p (excess u v)) in *. set (b := dot p _ _) in *. destruct Hmu as [Hmu | ->].
    - specialize (H (- / (L - mu))). apply (Rmult_le_compat_l (L - mu)) in H; [| lra].
      replace ((L - mu) * (_ + _)) with ((L - mu) * b - a) in H by (field; lra). lra.
    - destruct (Rle_lt_dec a 0) as [| Ha]; [lra |]. specialize (H (- (b + 1) / (2 * a))).
      replace (_ + _) with (-1) in H by (field; lra). lra.
  Qed.

  (** L times the new offset from the minimiser is (L - mu) times the old, less the excess. *)
  Lemma exact_step_contracts u best : 0 < mu <= L -> minimises F best ->
    norm p (shift (difference u best) (- / L) (G u)) <= contraction L mu * norm p (difference u best).
  Proof.
    intros Hmu Hbest. set (w := difference u best).
    assert (HL : 0 < / L) by (apply Rinv_0_lt_compat; lra).
    replace (contraction L mu) with (/ L * (L - mu)) by (unfold contraction; field; lra).
    apply norm_le; [repeat apply Rmult_le_pos; try apply norm_nonneg; lra |].
    rewrite !Rpow_mult_distr, norm_squared, Rmult_assoc.
    replace (squared p (shift _ _ _)) with
      ((/ L) ^ 2 * ((L - mu) ^ 2 * squared p w - 2 * (L - mu) * dot p (excess u best) w + squared p (excess u best))).
    - apply Rmult_le_compat_l; [nra |].
      pose proof (cocoercive u best (proj2 Hmu)). pose proof (squared_nonneg p (excess u best)). unfold w. lra.
    - unfold excess, w. by_coordinates. rewrite (gradient_at_minimiser best) by (auto; lra). field. lra.
  Qed.

  Lemma step_contracts g u next best : 0 < mu <= L -> minimises F best -> (forall k, next k = u k - / L * g k) ->
    norm p (difference next best) <=
      contraction L mu * norm p (difference u best) + / L * norm p (difference (G u) g).
  Proof.
    intros Hmu Hbest Hnext. eapply Rle_trans; [| apply Rplus_le_compat_r, exact_step_contracts; auto].
    apply norm_triangle; [| left; apply Rinv_0_lt_compat; lra].
    intros k _. unfold shift, difference. rewrite Hnext. ring.
  Qed.
End Step.
