(** The Lagrange basis, its interpolant, and equispaced nodes. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements Sums Calculus Degree.
Open Scope R_scope.

(** * Linearity *)

Lemma interpolate_ext n z f g x :
  (forall i, (i <= n)%nat -> f (z i) = g (z i)) -> interpolate n z f x = interpolate n z g x.
Proof. intros H. apply sum_ext. intros i Hi. now rewrite H by lia. Qed.

Lemma interpolate_minus n z f g x : interpolate n z (fun t => f t - g t) x = interpolate n z f x - interpolate n z g x.
Proof. unfold interpolate. rewrite <- sum_minus. apply sum_ext. intros. ring. Qed.

Lemma interpolate_scale n z c f x : interpolate n z (fun t => c * f t) x = c * interpolate n z f x.
Proof. unfold interpolate. rewrite <- sum_scale. apply sum_ext. intros. ring. Qed.

(** * Values at the nodes *)

Lemma distinct_apart n z i k : distinct n z -> (i <= n)%nat -> (k <= n)%nat -> i <> k -> z i - z k <> 0.
Proof. intros H Hi Hk Hne Hzero. apply Hne, H; auto. lra. Qed.

Lemma distinct_prefix n m z : distinct n z -> (m <= n)%nat -> distinct m z.
Proof. intros H Hm i k Hi Hk. apply H; lia. Qed.

Lemma distinct_tail n z : distinct (S n) z -> distinct n (fun i => z (S i)).
Proof. intros H i k Hi Hk Heq. apply H in Heq; lia. Qed.

Lemma basis_at_node n z i k :
  distinct n z -> (i <= n)%nat -> (k <= n)%nat -> basis n z i (z k) = if Nat.eqb i k then 1 else 0.
Proof.
  intros H Hi Hk. unfold basis. destruct (Nat.eqb_spec i k) as [<- | Hne].
  - rewrite (product_ext _ _ (fun _ => 1)), product_const; [apply pow1 |].
    intros j Hj. destruct (Nat.eqb_spec j i); [reflexivity |]. field. apply (distinct_apart n); auto; lia.
  - apply product_zero with k; [lia |]. destruct (Nat.eqb_spec k i); [lia |]. unfold Rdiv. ring.
Qed.

Lemma combination_at_node n z (v : nat -> R) k :
  distinct n z -> (k <= n)%nat -> sum (S n) (fun i => basis n z i (z k) * v i) = v k.
Proof.
  intros H Hk. rewrite (sum_single _ _ k); [| lia |].
  - rewrite basis_at_node, Nat.eqb_refl by assumption. ring.
  - intros i Hi Hne. rewrite basis_at_node by (auto; lia). destruct (Nat.eqb_spec i k); [lia | ring].
Qed.

Lemma interpolate_at_node n z h k : distinct n z -> (k <= n)%nat -> interpolate n z h (z k) = h (z k).
Proof. apply (combination_at_node n z (fun i => h (z i))). Qed.

(** * Polynomials are reproduced *)

(** The interpolant's coefficient of [x ^ n]. *)
Definition leading (n : nat) (z : nat -> R) (h : R -> R) : R :=
  sum (S n) (fun i => h (z i) / product (S n) (fun k => if Nat.eqb k i then 1 else z i - z k)).

Lemma basis_quotient n z i x :
  basis n z i x = product (S n) (fun k => if Nat.eqb k i then 1 else x - z k) /
                  product (S n) (fun k => if Nat.eqb k i then 1 else z i - z k).
Proof. rewrite <- product_div. apply product_ext. intros k _. destruct (Nat.eqb k i); [field | reflexivity]. Qed.

Lemma interpolate_degree n z h : degree n (leading n z h) (interpolate n z h).
Proof.
  apply (degree_sum n (S n) _ (fun i x => basis n z i x * h (z i))). intros i Hi.
  eapply degree_ext; [apply degree_scale, (degree_product_without n z i); lia | apply Rmult_1_r |].
  intros x. rewrite basis_quotient. unfold Rdiv. ring.
Qed.

Lemma interpolate_unique n z h c f :
  distinct n z -> degree n c f -> (forall i, (i <= n)%nat -> f (z i) = h (z i)) ->
  leading n z h = c /\ forall x, interpolate n z h x = f x.
Proof.
  intros Hz Hf Hagree. apply (degree_unique n _ _ _ _ z (interpolate_degree n z h) Hf Hz).
  intros i Hi. now rewrite interpolate_at_node, Hagree.
Qed.

Lemma interpolate_shifted_pow n z c k x :
  distinct n z -> (k <= n)%nat -> interpolate n z (fun t => (t - c) ^ k) x = (x - c) ^ k.
Proof.
  intros Hz Hk. destruct (degree_le k n _ _ (degree_shifted_pow k c) Hk) as [d Hd].
  now apply (interpolate_unique n z _ d _ Hz Hd).
Qed.

Lemma interpolate_pow n z k x : distinct n z -> (k <= n)%nat -> interpolate n z (fun t => t ^ k) x = x ^ k.
Proof.
  intros Hz Hk. rewrite <- (Rminus_0_r x) at 2. rewrite <- (interpolate_shifted_pow n z) by assumption.
  apply interpolate_ext. intros. now rewrite Rminus_0_r.
Qed.

Lemma partition_of_unity n z x : distinct n z -> sum (S n) (fun i => basis n z i x) = 1.
Proof.
  intros Hz. rewrite <- (pow_O x), <- (interpolate_pow n z) by (auto; lia). apply sum_ext. intros. simpl. ring.
Qed.

Lemma interpolate_const n z c x : distinct n z -> interpolate n z (fun _ => c) x = c.
Proof. intros Hz. unfold interpolate. rewrite sum_scale_right, partition_of_unity by assumption. ring. Qed.

Theorem lagrange_basis_holds : lagrange_basis.
Proof. intros n z Hz. split; intros; [now apply basis_at_node | now apply interpolate_pow]. Qed.

(** * Equispaced nodes *)

Lemma nodes_unit i : nodes 0 1 i = INR i.
Proof. unfold nodes. ring. Qed.

Lemma nodes_distinct n a step : 0 < step -> distinct n (nodes a step).
Proof. intros Hstep i k _ _ Heq. apply INR_eq. unfold nodes in Heq. nra. Qed.

Lemma nodes_inside n a step i : 0 < step -> (i <= n)%nat -> a <= nodes a step i <= a + INR n * step.
Proof. intros Hstep Hi%le_INR. pose proof (pos_INR i). unfold nodes. nra. Qed.

Lemma basis_rescale n a step i u : 0 < step -> basis n (nodes a step) i (a + step * u) = basis n (nodes 0 1) i u.
Proof.
  intros Hstep. apply product_ext. intros k _. destruct (Nat.eqb_spec k i) as [| Hne%not_INR]; [reflexivity |].
  unfold nodes. field. split; nra.
Qed.

Lemma interpolate_rescale n a step h u :
  0 < step -> interpolate n (nodes a step) h (a + step * u) = interpolate n (nodes 0 1) (fun t => h (a + step * t)) u.
Proof.
  intros Hstep. apply sum_ext. intros i _. rewrite basis_rescale by assumption. unfold nodes. do 2 f_equal. ring.
Qed.

Lemma unit_coordinate a step length x :
  0 < step -> a <= x <= a + length * step -> exists u, 0 <= u <= length /\ x = a + step * u.
Proof.
  intros Hstep Hx. exists ((x - a) / step).
  assert (x = a + step * ((x - a) / step)) by (field; lra). split; [nra | assumption].
Qed.

Lemma smooth_rescale a step length q M h :
  0 < step -> smooth a (a + length * step) q M h ->
  smooth 0 length q (step ^ q * M) (fun k t => step ^ k * h k (a + step * t)).
Proof.
  intros Hstep [Hchain Hbound]. split.
  - intros k Hk. eapply derivative_on_eq.
    + apply derivative_on_scale, derivative_on_affine with (1 := Hchain k Hk). intros. nra.
    + intros. simpl. ring.
  - intros t Ht. pose proof (pow_lt step q Hstep). rewrite Rabs_mult, Rabs_pos_eq by lra.
    apply Rmult_le_compat_l; [lra |]. apply Hbound. nra.
Qed.

Lemma error_constant_of_unit N q C :
  (forall M h, smooth 0 (INR N) q M h ->
     forall x, 0 <= x <= INR N -> Rabs (interpolate N (nodes 0 1) (h O) x - h O x) <= C * M) ->
  error_constant N q C.
Proof.
  intros Hunit a step M h Hstep Hh x Hx. destruct (unit_coordinate _ _ _ _ Hstep Hx) as (u & Hu & ->).
  specialize (Hunit _ _ (smooth_rescale _ _ _ _ _ _ Hstep Hh) u Hu). simpl pow in Hunit.
  rewrite (interpolate_scale _ _ 1 (fun t => h O (a + step * t))), !Rmult_1_l in Hunit.
  now rewrite interpolate_rescale, Rmult_assoc.
Qed.

Lemma lebesgue_rescale N Lambda a step x :
  lebesgue_constant N Lambda -> 0 < step -> a <= x <= a + INR N * step ->
  sum (S N) (fun i => Rabs (basis N (nodes a step) i x)) <= Lambda.
Proof.
  intros H Hstep Hx. destruct (unit_coordinate _ _ _ _ Hstep Hx) as (u & Hu & ->).
  erewrite sum_ext; [apply (H u Hu) |]. intros. now rewrite basis_rescale.
Qed.

Lemma interpolate_bound N Lambda a step h M x :
  lebesgue_constant N Lambda -> 0 < step -> (forall t, a <= t <= a + INR N * step -> Rabs (h t) <= M) ->
  a <= x <= a + INR N * step -> Rabs (interpolate N (nodes a step) h x) <= Lambda * M.
Proof.
  intros H Hstep HM Hx. assert (0 <= M) by apply (Rle_trans _ _ _ (Rabs_pos _) (HM x Hx)).
  apply Rle_trans with (sum (S N) (fun i => Rabs (basis N (nodes a step) i x) * M)).
  - eapply Rle_trans; [apply sum_abs | apply sum_le]. intros i Hi. rewrite Rabs_mult.
    apply Rmult_le_compat_l; [apply Rabs_pos |]. apply HM, nodes_inside; [assumption | lia].
  - rewrite sum_scale_right. now apply Rmult_le_compat_r, lebesgue_rescale.
Qed.
