(** Taylor's expansion of a function of the class H(l, Lh), taken one axis at a time.
    Only partial derivatives are given, so no chain rule is used: the path from the centre runs parallel to the axes. *)

From Coq Require Import Reals Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements Sums Calculus Partials.
Open Scope R_scope.

(** * [t ^ k / k!] *)

Definition scaled_power (k : nat) (t : R) : R := t ^ k / INR (fact k).

Lemma scaled_power_0 t : scaled_power 0 t = 1.
Proof. unfold scaled_power. simpl. field. Qed.

Lemma scaled_power_at_0 k : scaled_power (S k) 0 = 0.
Proof. unfold scaled_power. simpl. lra. Qed.

Lemma scaled_power_abs k t : Rabs (scaled_power k t) = scaled_power k (Rabs t).
Proof.
  unfold scaled_power, Rdiv. rewrite Rabs_mult, RPow_abs. f_equal.
  apply Rabs_pos_eq, Rlt_le, Rinv_0_lt_compat, INR_fact_lt_0.
Qed.

Lemma scaled_power_derivative a b c k :
  derivative_on a b (fun t => scaled_power (S k) (t - c)) (fun t => scaled_power k (t - c)).
Proof.
  eapply derivative_on_eq; [apply derivative_on_scale_right, derivative_on_shifted_pow |].
  intros t _. unfold scaled_power. rewrite fact_simpl, mult_INR. cbn [pred]. field.
  split; [apply INR_fact_neq_0 | now apply not_0_INR].
Qed.

Lemma scaled_power_binomial k s t :
  scaled_power k (s + t) = sum (S k) (fun i => scaled_power i s * scaled_power (k - i) t).
Proof.
  assert (Hsum : forall n f, sum_f_R0 f n = sum (S n) f) by (induction n; intros; simpl; [ring | now rewrite IHn]).
  unfold scaled_power, Rdiv. rewrite binomial, Hsum, <- sum_scale_right. apply sum_ext. intros i _.
  unfold C. field. repeat split; apply INR_fact_neq_0.
Qed.

(** * One variable *)

(** The mean value inequality on the segment from [c] to [x], whichever way that runs. *)
Lemma growth_from_derivative a b c k M f f' :
  derivative_on a b f f' -> a <= c <= b ->
  (forall x, a <= x <= b -> Rabs (f' x) <= M * scaled_power k (Rabs (x - c))) ->
  forall x, a <= x <= b -> Rabs (f x - f c) <= M * scaled_power (S k) (Rabs (x - c)).
Proof.
  intros Hf Hc Hbound x Hx. set (B := M * Rabs (x - c) ^ S k).
  assert (Hsegment : forall t, 0 <= t <= 1 -> a <= c + (x - c) * t <= b) by (intros; nra).
  replace (f x - f c) with (f (c + (x - c) * 1) - f (c + (x - c) * 0)) by (do 2 f_equal; ring).
  eapply Rle_trans.
  - apply (mean_value_inequality 0 1 _ _ _ _ Rle_0_1 (derivative_on_affine _ _ _ _ _ _ _ _ Hf Hsegment)
      (derivative_on_scale _ _ B _ _ (scaled_power_derivative 0 1 0 k))).
    intros t Ht. rewrite Rabs_mult.
    eapply Rle_trans; [apply Rmult_le_compat_l; [apply Rabs_pos | now apply Hbound, Hsegment] |].
    replace (c + (x - c) * t - c) with ((x - c) * t) by ring. unfold B, scaled_power.
    rewrite Rabs_mult, (Rabs_pos_eq t), Rpow_mult_distr, Rminus_0_r by lra. simpl. lra.
  - cbv beta. rewrite !Rminus_0_r, scaled_power_at_0. unfold B, scaled_power. rewrite pow1. lra.
Qed.

(** The derivative of the remainder is the remainder of the derivative. *)
Lemma taylor_remainder a b c M k : a <= c <= b -> forall h, smooth a b k M h -> forall x, a <= x <= b ->
  Rabs (h O x - sum k (fun i => scaled_power i (x - c) * h i c)) <= M * scaled_power k (Rabs (x - c)).
Proof.
  intros Hc. induction k as [| k IH]; intros h [Hderivatives HM] x Hx.
  - simpl. rewrite scaled_power_0, Rminus_0_r, Rmult_1_r. auto.
  - set (f := fun t => h O t - sum k (fun i => scaled_power (S i) (t - c) * h (S i) c)).
    replace (h O x - _) with (f x - f c).
    + apply (growth_from_derivative a b c k M f
        (fun t => h 1%nat t - sum k (fun i => scaled_power i (t - c) * h (S i) c))); auto.
      * apply derivative_on_minus; [apply Hderivatives; lia |]. apply derivative_on_sum. intros i _.
        apply derivative_on_scale_right, scaled_power_derivative.
      * apply (IH (fun i => h (S i))). split; [intros; apply Hderivatives; lia | assumption].
    + unfold f. rewrite sum_first, scaled_power_0, Rminus_eq_0, (sum_zero k (fun i => scaled_power (S i) 0 * _)).
      * ring.
      * intros. rewrite scaled_power_at_0. ring.
Qed.

(** * Many variables *)

(** The terms of degree below [k] in the expansion of [g s] about [centre], in the first [e] coordinates. *)
Fixpoint expansion (g : index -> point -> R) (centre : point) (e k : nat) (s : index) (x : point) : R :=
  match e with
  | O => g s centre
  | S j => sum k (fun i => scaled_power i (x j - centre j) * expansion g centre j (k - i) (raise s j i) x)
  end.

Lemma expansion_update g centre j t x e : (e <= j)%nat ->
  forall k s, expansion g centre e k s (update x j t) = expansion g centre e k s x.
Proof.
  induction e as [| e IH]; intros Hj k s; simpl; [reflexivity |].
  apply sum_ext. intros i _. now rewrite IH, update_other by lia.
Qed.

Lemma distance_update_beyond d x y j t : (d <= j)%nat -> distance d (update x j t) y = distance d x y.
Proof. intros Hj. apply sum_ext. intros k Hk. now rewrite update_other by lia. Qed.

(** Expand along the last axis about the foot of [x], and expand each coefficient there along the other axes.
    The binomial theorem gathers the remainders. *)
Lemma expansion_remainder d corner side l Lh g centre :
  0 < side -> holder d corner side l Lh g -> in_cube d corner side centre ->
  forall e k s x, (e <= d)%nat -> (1 <= k)%nat -> (order d s + k = l)%nat ->
    in_cube d corner side x -> (forall j, (e <= j)%nat -> x j = centre j) ->
    Rabs (g s x - expansion g centre e k s x) <= Lh * scaled_power k (distance e x centre).
Proof.
  intros Hside Hg Hcentre. induction e as [| e IH]; intros k s x He Hk Hs Hx Hbeyond.
  - replace x with centre by (extensionality j; symmetry; apply Hbeyond; lia).
    destruct k; [lia |]. unfold distance. simpl. rewrite Rminus_eq_0, Rabs_R0, scaled_power_at_0. lra.
  - set (foot := update x e (centre e)). set (t := x e - centre e).
    assert (Hlast : Rabs (g s x - sum k (fun i => scaled_power i t * g (raise s e i) foot))
      <= Lh * scaled_power k (Rabs t)).
    { replace (g s x) with (g (raise s e 0) (update x e (x e))) by now rewrite raise_zero, update_self.
      exact (taylor_remainder _ _ _ _ _ (Hcentre e He) _ (holder_smooth _ _ _ _ _ _ s e k x Hside Hg He Hk Hs Hx)
        _ (Hx e He)). }
    assert (Hothers : Rabs (sum k (fun i => scaled_power i t * g (raise s e i) foot) - expansion g centre (S e) k s x)
      <= Lh * sum k (fun i => scaled_power i (Rabs t) * scaled_power (k - i) (distance e x centre))).
    { cbn [expansion]. rewrite <- sum_minus, <- sum_scale. eapply Rle_trans; [apply sum_abs | apply sum_le].
      intros i Hi. fold t. rewrite <- Rmult_minus_distr_l, Rabs_mult, <- scaled_power_abs.
      rewrite (Rmult_comm Lh), Rmult_assoc, <- (Rmult_comm Lh). apply Rmult_le_compat_l; [apply Rabs_pos |].
      rewrite <- (expansion_update g centre e (centre e) x), <- (distance_update_beyond e x centre e (centre e)) by lia.
      apply IH; [lia | lia | rewrite order_raise; lia | apply in_cube_update; auto |].
      intros j Hj. unfold foot, update. destruct (Nat.eqb_spec j e) as [-> |]; [reflexivity | apply Hbeyond; lia]. }
    change (distance (S e) x centre) with (distance e x centre + Rabs t).
    rewrite Rplus_comm, scaled_power_binomial, sum_last, Nat.sub_diag, scaled_power_0.
    eapply Rle_trans; [apply (R_dist_tri _ _ (sum k (fun i => scaled_power i t * g (raise s e i) foot))) |].
    unfold R_dist. lra.
Qed.
