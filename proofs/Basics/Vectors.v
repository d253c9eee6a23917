(** Inner products, the Euclidean norm, and means. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements MethodStatements Sums.
Open Scope R_scope.

Definition shift (u : point) (t : R) (v : point) : point := fun k => u k + t * v k.

(** Reduces an identity between combinations of inner products to the identity for one coordinate. *)
Ltac by_coordinates :=
  unfold squared, dot, difference, shift;
  repeat (rewrite <- sum_scale || rewrite <- sum_plus || rewrite <- sum_minus);
  apply sum_ext; intros.

(** * Inner products *)

Lemma squared_nonneg p u : 0 <= squared p u.
Proof. apply sum_nonneg. intros. nra. Qed.

Lemma squared_zero p u k : squared p u <= 0 -> (k < p)%nat -> u k = 0.
Proof.
  intros H Hk. assert (u k * u k <= squared p u); [| nra].
  apply (term_le_sum p (fun k => u k * u k)); intros; auto; nra.
Qed.

Lemma squared_le_entries p u c : (forall k, (k < p)%nat -> Rabs (u k) <= c) -> squared p u <= INR p * c ^ 2.
Proof.
  intros H. rewrite <- sum_const. apply sum_le. intros k Hk.
  specialize (H k Hk). revert H. split_Rabs; nra.
Qed.

Lemma squared_shift p u t v : squared p (shift u t v) = squared p u + 2 * t * dot p u v + t ^ 2 * squared p v.
Proof. by_coordinates. ring. Qed.

(** * The norm *)

Lemma norm_nonneg p u : 0 <= norm p u.
Proof. apply sqrt_pos. Qed.

Lemma norm_squared p u : norm p u ^ 2 = squared p u.
Proof. apply pow2_sqrt, squared_nonneg. Qed.

Lemma norm_difference p u v : norm p (difference u v) = norm p (difference v u).
Proof. unfold norm. f_equal. by_coordinates. ring. Qed.

Lemma norm_le p u c : 0 <= c -> squared p u <= c ^ 2 -> norm p u <= c.
Proof. rewrite <- norm_squared. pose proof (norm_nonneg p u). nra. Qed.

Lemma norm_le_entries p u c : (forall k, (k < p)%nat -> Rabs (u k) <= c) -> norm p u <= sqrt (INR p) * c.
Proof.
  intros H. apply norm_le.
  - destruct p; [simpl; rewrite sqrt_0; lra |].
    apply Rmult_le_pos; [apply sqrt_pos |]. apply Rle_trans with (Rabs (u O)); [apply Rabs_pos | apply H; lia].
  - rewrite Rpow_mult_distr, pow2_sqrt by apply pos_INR. now apply squared_le_entries.
Qed.

(** Expand the square of u - t v, at the t that makes it least. *)
Lemma cauchy_schwarz p u v : Rabs (dot p u v) <= norm p u * norm p v.
Proof.
  assert (H : dot p u v ^ 2 <= squared p u * squared p v).
  { destruct (Rle_lt_dec (squared p v) 0) as [Hv | Hv].
    - unfold dot. rewrite sum_zero by (intros k Hk; rewrite (squared_zero p v k); auto; ring).
      pose proof (squared_nonneg p u). pose proof (squared_nonneg p v). nra.
    - pose proof (squared_nonneg p (shift u (- dot p u v / squared p v) v)) as H. rewrite squared_shift in H.
      apply (Rmult_le_compat_r (squared p v)) in H; [| lra]. field_simplify in H; lra. }
  rewrite <- !norm_squared, <- Rpow_mult_distr in H.
  assert (0 <= norm p u * norm p v) by (apply Rmult_le_pos; apply norm_nonneg).
  set (bound := norm p u * norm p v) in *. split_Rabs; nra.
Qed.

Lemma norm_triangle p w u t v :
  (forall k, (k < p)%nat -> w k = u k + t * v k) -> 0 <= t -> norm p w <= norm p u + t * norm p v.
Proof.
  intros Hw Ht. pose proof (norm_nonneg p u). pose proof (norm_nonneg p v). apply norm_le; [nra |].
  replace (squared p w) with (squared p (shift u t v)) by (apply sum_ext; intros; now rewrite Hw).
  rewrite squared_shift, <- !norm_squared.
  pose proof (Rle_trans _ _ _ (Rle_abs _) (cauchy_schwarz p u v)). nra.
Qed.

(** * Means *)

Lemma mean_le n f g : (1 <= n)%nat -> (forall i, (i < n)%nat -> f i <= g i) -> mean n f <= mean n g.
Proof.
  intros Hn H. apply Rmult_le_compat_r; [| now apply sum_le].
  left. now apply Rinv_0_lt_compat, lt_0_INR.
Qed.

Lemma mean_const n c : (1 <= n)%nat -> mean n (fun _ => c) = c.
Proof. intros Hn. unfold mean. rewrite sum_const. field. apply not_0_INR. lia. Qed.

Lemma mean_plus n f g : mean n (fun i => f i + g i) = mean n f + mean n g.
Proof. unfold mean. rewrite sum_plus. lra. Qed.

Lemma mean_close n f g c :
  (1 <= n)%nat -> (forall i, (i < n)%nat -> Rabs (f i - g i) <= c) -> Rabs (mean n f - mean n g) <= c.
Proof.
  intros Hn H.
  assert (mean n f <= mean n g + c /\ mean n g <= mean n f + c); [| split_Rabs; lra].
  rewrite <- (mean_const n c), <- !mean_plus by easy.
  split; apply mean_le; auto; intros i Hi; specialize (H i Hi); split_Rabs; lra.
Qed.

Lemma mean_dot n p (u : nat -> point) v :
  mean n (fun i => dot p (u i) v) = dot p (fun k => mean n (fun i => u i k)) v.
Proof.
  unfold mean, dot, Rdiv. rewrite sum_swap, <- sum_scale_right.
  apply sum_ext. intros. rewrite sum_scale_right. ring.
Qed.
